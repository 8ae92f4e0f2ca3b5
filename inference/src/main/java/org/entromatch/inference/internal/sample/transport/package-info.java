/** Changes of coordinates that straighten a curved ridge. It may use density, search, and the modules below. */
package org.entromatch.inference.internal.sample.transport;
