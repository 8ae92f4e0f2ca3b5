/** What a fit's draws say beyond the estimates, as records. It may use the modules below. */
package org.entromatch.inference.internal.run.findings;
