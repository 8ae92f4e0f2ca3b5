/** Numbers, text, limits, seeds and the running of tasks. It may use {@code common} alone. */
package org.entromatch.common.internal;
