/** A model as its readers leave it. It may use expression, observation, prior, and the modules below. */
package org.entromatch.forward.internal.network;
