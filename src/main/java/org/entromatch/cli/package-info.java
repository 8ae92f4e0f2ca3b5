/** The command line: it parses flags, calls the public API and prints. It may use no package that is internal. */
package org.entromatch.cli;
