# pROC's side of the paired DeLong benchmark. Arguments: the job's key and the file of columns.
suppressMessages(library(pROC))
path <- commandArgs(trailingOnly = TRUE)[2]
values <- readBin(path, "double", n = file.size(path) / 8)
columns <- matrix(values[-1], ncol = values[1])
curve <- function(scores) roc(columns[, 2], scores, levels = c(0, 1), direction = "<")
seconds <- Inf
for (run in 1:3) {
  elapsed <- system.time(test <- roc.test(curve(columns[, 1]), curve(columns[, 3]), method = "delong", paired = TRUE))
  seconds <- min(seconds, elapsed[["elapsed"]])
}
cat(sprintf('{"seconds": %.6f, "answers": [%.17g]}', seconds, test$statistic))
