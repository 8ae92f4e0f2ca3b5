/**
 * Data that fall into groups, each of which is fitted alone. It may use course, layout, table, and the modules below.
 */
package org.entromatch.datasets.internal.groups;
