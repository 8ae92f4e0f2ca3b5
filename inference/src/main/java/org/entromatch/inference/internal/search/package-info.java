/** Local climbs, and the search from many starts. It may use density, and the modules below. */
package org.entromatch.inference.internal.search;
