/** Figures, drawn as SVG and PNG. It may use the modules below. */
package org.entromatch.export.internal.figure;
