/** The figures of the check against simulation and of phase diagrams. It may use figure, and the modules below. */
package org.entromatch.export.internal.forward;
