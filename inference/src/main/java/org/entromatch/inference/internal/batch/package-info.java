/**
 * One fit for each of many groups. It may use analysis, analysis.pipeline, compiled, fit, folder, likelihood, run,
 * work, and the modules below.
 */
package org.entromatch.inference.internal.batch;
