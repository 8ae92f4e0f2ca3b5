/**
 * The boundary to a cluster, through which only bytes pass. It may use no other package but its module's {@code common}
 * and {@code internal}.
 */
package org.entromatch.common.internal.cluster;
