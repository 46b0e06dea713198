# The validate_* functions. They are made from the engine's lists of commands and options, so that a new
# one needs no code here.

rust <- function(name, ...) {
  tryCatch(
    .Call(get(paste0("rust_", name)), ...),
    error = function(fault) stop(errorCondition(conditionMessage(fault), class = "cv_error"))
  )
}

commands <- function() {
  framed(rust("describe"))
}

.onLoad <- function(libname, pkgname) {
  known <- commands()
  for (i in seq_len(nrow(known))) {
    name <- paste0("validate_", known$name[i])
    assign(name, validator(known$name[i], known$options[[i]]$name), envir = topenv())
  }
}

# The options follow the dots, so that R never completes a name that is only partly written.
validator <- function(command, options) {
  symbols <- sapply(options, as.name, simplify = FALSE)
  unset <- sapply(options, function(name) NULL, simplify = FALSE)
  body <- bquote(validate(.(command), data, c(list(..(symbols)), list(...))), splice = TRUE)
  as.function(c(formals(function(data, ...) NULL), unset, body), envir = topenv())
}

validate <- function(command, data, options) {
  if (!all(nzchar(names(options)))) {
    stop(errorCondition("every argument after the data needs a name", class = "cv_error"))
  }
  outcome <- rust("run", command, plain(data), lapply(Filter(Negate(is.null), options), plain))
  report <- new_report(outcome)
  for (text in report$warnings) {
    warning(warningCondition(text, class = "cv_warning"))
  }
  if (!is.null(outcome$unsaved)) {
    stop(errorCondition(outcome$unsaved, report = report, class = "cv_error"))
  }
  if (outcome$failed) {
    classes <- c("cv_failed", "cv_error")
    stop(errorCondition("the summary has reached fail_on", report = report, class = classes))
  }
  report
}
