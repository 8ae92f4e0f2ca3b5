/**
 * Result folders, their locks, and tables as text. It may use no other package but its module's {@code common} and
 * {@code internal}.
 */
package org.entromatch.common.internal.files;
