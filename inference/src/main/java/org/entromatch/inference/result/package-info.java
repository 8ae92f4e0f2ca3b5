/** The rows of the jobs' results. It may use {@code common} alone. */
package org.entromatch.inference.result;
