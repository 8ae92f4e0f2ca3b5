/**
 * Benchmarks, and the exports for runs beside other tools. It may use every package of its module, and the modules
 * below.
 */
package org.entromatch.benchmarks;
