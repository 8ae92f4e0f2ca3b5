/**
 * Measured time courses, from files or from memory, and the bundled examples. It may use every package of its module,
 * and the modules below.
 */
package org.entromatch.datasets;
