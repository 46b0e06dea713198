# survival's side of the Aalen-Johansen benchmark. Arguments: the job's key and the file of columns.
library(survival)
path <- commandArgs(trailingOnly = TRUE)[2]
values <- readBin(path, "double", n = file.size(path) / 8)
columns <- matrix(values[-1], ncol = values[1])
loans <- data.frame(age = columns[, 1], exit = factor(columns[, 2], 0:2))
times <- c()
while (length(times) < 3 && sum(times) < 30) {
  times <- c(times, system.time(fit <- survfit(Surv(age, exit) ~ 1, loans))[["elapsed"]])
}
answers <- paste(sprintf("%.17g", c(fit$pstate[, 2], fit$std.err[, 2])), collapse = ", ")
cat(sprintf('{"seconds": %.6f, "answers": [%s]}', min(times), answers))
