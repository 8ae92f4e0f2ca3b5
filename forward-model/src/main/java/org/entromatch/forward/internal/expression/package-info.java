/** The hash-consed graph of expressions, and its derivatives. It may use the modules below. */
package org.entromatch.forward.internal.expression;
