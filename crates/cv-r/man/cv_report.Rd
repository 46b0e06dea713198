\name{cv_report}
\alias{cv_report}
\alias{as.data.frame.cv_report}
\alias{format.cv_report}
\alias{print.cv_report}
\alias{summary.cv_report}
\alias{save_report}
\title{Read and save a report}
\description{
A report is a list with the fields of the JSON report, among them \code{results}, \code{summary} and \code{findings} as data
frames, \code{inputs}, \code{settings} and \code{warnings}. It can be kept with \code{saveRDS}.
}
\usage{
\method{format}{cv_report}(x, verbose = FALSE, ...)
\method{print}{cv_report}(x, ...)
\method{summary}{cv_report}(object, ...)
\method{as.data.frame}{cv_report}(x, ...)
save_report(report, path)
}
\arguments{
\item{x, object, report}{What one of the \code{\link{validate_pd}} functions returned.}
\item{verbose}{Whether to show every table, and not only the summary.}
\item{path}{One or more paths. The ending of each chooses its form: \file{.html}, \file{.docx}, \file{.xlsx} or
\file{.json}.}
\item{...}{Passed from \code{print} to \code{format}, and otherwise unused.}
}
\value{
\code{summary} gives the conclusions, and \code{as.data.frame} every result, one a row. The columns between
\code{id} and \code{n} say which rows a result is about, and are all \code{NA} for the whole sample.
\code{print} and \code{save_report} return the report invisibly.
}
\examples{
counts <- data.frame(grade = c("A", "B"), pd = c(0.01, 0.05), obligors = c(800, 200), defaults = c(9, 19))
report <- validate_pd(counts)
summary(report)
subset(as.data.frame(report), id == "jeffreys", c(grade, p_value, verdict))
save_report(report, file.path(tempdir(), c("report.html", "report.xlsx")))
}
