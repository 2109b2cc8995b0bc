#pragma once

// n over k, and 0 where k is out of range.
static inline long double kw_binomial(int n, int k) {
    if (k < 0 || k > n)
        return 0;
    long double value = 1;
    for (int i = 1; i <= k && i <= n - k; i++)
        value = value * (n + 1 - i) / i;
    return value;
}
