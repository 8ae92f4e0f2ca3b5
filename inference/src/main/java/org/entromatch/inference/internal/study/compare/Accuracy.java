package org.entromatch.inference.internal.study.compare;

import org.entromatch.common.Method;
import org.entromatch.common.Verdict;

/**
 * What a model's score rests on.
 *
 * @param basis the method of its likelihood
 * @param isWhole whether that likelihood is of the data's whole distribution
 */
public record Accuracy(Verdict verdict, Method basis, boolean isWhole) {}
