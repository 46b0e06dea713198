# A report, and its methods.

# Turns every table that the engine sent as columns into a data frame.
framed <- function(value) {
  if (!is.list(value)) {
    return(value)
  }
  parts <- lapply(value, framed)
  if (inherits(value, "cv_rows")) list2DF(parts) else parts
}

# These columns come first or last, and the keys of the scope between them.
arranged <- function(table, first, last) {
  middle <- setdiff(names(table), c(first, last))
  table[c(intersect(first, names(table)), middle, intersect(last, names(table)))]
}

new_report <- function(outcome) {
  report <- framed(outcome$fields)
  figures <- c(
    "n", "value", "std_error", "lower", "upper", "statistic", "df", "df2", "p_value", "alternative", "power",
    "mc_error", "verdict", "method", "reason"
  )
  report$results <- arranged(report$results, "id", figures)
  report$summary <- arranged(report$summary, c("area", "verdict", "text"), "based_on")
  if (!is.data.frame(report$findings)) {
    report$findings <- data.frame(
      id = character(), severity = numeric(), title = character(), text = character()
    )
  }
  report$findings <- arranged(report$findings, c("id", "severity", "title"), c("text", "based_on"))
  structure(report, state = outcome$state, class = "cv_report")
}

format.cv_report <- function(x, verbose = FALSE, ...) {
  strsplit(rust("text", attr(x, "state"), isTRUE(verbose)), "\n", fixed = TRUE)[[1]]
}

print.cv_report <- function(x, ...) {
  writeLines(format(x, ...))
  invisible(x)
}

summary.cv_report <- function(object, ...) {
  object$summary[c("area", "verdict", "text")]
}

as.data.frame.cv_report <- function(x, ...) {
  x$results
}

save_report <- function(report, path) {
  if (!inherits(report, "cv_report")) {
    stop(errorCondition("the report must come from one of the validate_ functions", class = "cv_error"))
  }
  for (one in plain(path)) {
    rust("save", attr(report, "state"), one)
  }
  invisible(report)
}
