/** Options, small results and errors that every module shares. It may use no other package. */
package org.entromatch.common;
