//! Forward-looking (IFRS 9) regressions and time series.
