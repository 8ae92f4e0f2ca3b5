/** The journal of a long computation, and its replay on a cluster. It may use cluster. */
package org.entromatch.common.internal.store;
