/** Files for other tools: Stan CSV, the notebook and the Python package. It may use page, and the modules below. */
package org.entromatch.export.internal.tools;
