/** The driver that runs tasks and saves their state. It may use store, and the modules below. */
package org.entromatch.common.internal.work;
