/** The report of an inferred network. It may use figure, page, and the modules below. */
package org.entromatch.export.internal.network;
