/**
 * Models, and their simulation at given parameter values. It may use every package of its module, and the modules
 * below.
 */
package org.entromatch.forward;
