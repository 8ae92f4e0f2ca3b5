/** Fixed points and stability classes, as results. It may use {@code common} alone. */
package org.entromatch.forward.stability;
