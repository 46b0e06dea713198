# A yearly validation, from a bank's snapshots to a saved report.
library(creditvalidation)

# Four year-end snapshots of 4,000 obligors. Grade C defaults at twice its PD.
set.seed(2024)
master_scale <- c(A = 0.004, B = 0.012, C = 0.03, D = 0.09)
obligors <- data.frame(id = 1:4000, rating = factor(sample(names(master_scale), 4000, TRUE, prob = 4:1)))
obligors$pd <- unname(master_scale[obligors$rating])
snapshots <- merge(obligors, data.frame(date = as.Date(paste0(2021:2024, "-12-31"))))

years <- rexp(4000, -log(1 - obligors$pd * ifelse(obligors$rating == "C", 2, 1)))
defaults <- data.frame(id = obligors$id, default_date = as.Date("2022-01-01") + floor(365 * years))
defaults <- defaults[defaults$default_date <= as.Date("2024-12-31"), ]

# Build yearly cohorts and validate them. The warnings say what a reader should know about the data.
report <- validate_pd(snapshots, cohorts = "yearly", default_events = defaults)
print(report)

# These steps let a third party check the sample.
print(report$inputs$steps[[1]])

# The summary names grade C. Every result is a row, so its history is a subset.
results <- as.data.frame(report)
print(results[results$id == "observed_to_expected" & results$grade %in% "C", c("period", "n", "value")])

# A bad year moves all defaults together. With an asset correlation, only a larger miss is significant.
print(summary(suppressWarnings(
  validate_pd(snapshots, cohorts = "yearly", default_events = defaults, rho = 0.12)
)))

save_report(report, file.path(tempdir(), c("validation.html", "validation.xlsx")))
