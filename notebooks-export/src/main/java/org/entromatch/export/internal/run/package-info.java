/** The report of a fit. It may use figure, page, tools, and the modules below. */
package org.entromatch.export.internal.run;
