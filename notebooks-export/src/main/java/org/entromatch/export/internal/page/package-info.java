/** Report pages. It may use figure, and the modules below. */
package org.entromatch.export.internal.page;
