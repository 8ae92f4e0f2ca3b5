/** Result folders and their reports. It may use every package of its module, and the modules below. */
package org.entromatch.export;
