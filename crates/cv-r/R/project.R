# A whole inventory of models.

run_project <- function(project, out, previous = NULL) {
  outcome <- rust("project", plain(project), plain(out), if (!is.null(previous)) plain(previous))
  given <- function(id) {
    job <- outcome$jobs[[id]]
    result <- if (is.character(job)) errorCondition(job, class = "cv_error") else new_report(job)
    for (text in if (is.character(job)) paste("the job failed:", job) else result$warnings) {
      warning(warningCondition(paste0(id, ": ", text), class = "cv_warning"))
    }
    result
  }
  invisible(sapply(outcome$ids, given, simplify = FALSE))
}
