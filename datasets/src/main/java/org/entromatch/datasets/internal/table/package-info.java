/** From a file's bytes to cells, numbers and times. It may use the modules below. */
package org.entromatch.datasets.internal.table;
