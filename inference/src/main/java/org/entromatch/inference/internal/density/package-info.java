/** Log densities, which are all that optimisers and samplers see. It may use the modules below. */
package org.entromatch.inference.internal.density;
