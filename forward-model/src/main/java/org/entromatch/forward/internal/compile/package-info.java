/** Compiles expressions and their derivatives to bytecode. It may use expression, and the modules below. */
package org.entromatch.forward.internal.compile;
