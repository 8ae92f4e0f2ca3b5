/** The families by which measurements and initial values scatter. It may use expression, and the modules below. */
package org.entromatch.forward.internal.observation;
