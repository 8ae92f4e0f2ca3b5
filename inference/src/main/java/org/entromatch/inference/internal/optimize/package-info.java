/** Local climbs, and the search from many starts. It may use density, work, and the modules below. */
package org.entromatch.inference.internal.optimize;
