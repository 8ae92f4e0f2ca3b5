/** The driver that runs tasks and saves their state. It may use density, and the modules below. */
package org.entromatch.inference.internal.work;
