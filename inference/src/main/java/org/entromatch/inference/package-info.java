/**
 * Problems, and the jobs that fit, predict, profile, compare and test them. It may use every package of its module, and
 * the modules below.
 */
package org.entromatch.inference;
