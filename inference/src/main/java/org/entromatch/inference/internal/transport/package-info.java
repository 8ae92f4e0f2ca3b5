/** Changes of coordinates that straighten a curved ridge. It may use density, optimize, work, and the modules below. */
package org.entromatch.inference.internal.transport;
