\name{run_project}
\alias{run_project}
\title{Validate a whole inventory of models}
\description{
Runs every job of a project file, as \command{credit-validation run} does. It writes each model's documents to the
folder of its id, and \file{index.html} over all of them.
}
\usage{run_project(project, out, previous = NULL)}
\arguments{
\item{project}{The path of a TOML file with a \code{version}, \code{[defaults]} and \code{[[jobs]]}.}
\item{out}{The folder for the documents.}
\item{previous}{The folder of an earlier run, whose reports the jobs are compared with.}
}
\value{
Invisibly, a list with each job's \code{\link{cv_report}} under its id. A job that fails stops no other: it raises a
warning, and its place in the list holds its error.
}
\examples{
folder <- tempfile()
dir.create(folder)
writeLines(c("grade,pd,obligors,defaults", "A,0.01,800,9", "B,0.05,200,29"), file.path(folder, "counts.csv"))
jobs <- c("version = 1", "[[jobs]]", "id = 'retail'", "command = 'pd'", "file = 'counts.csv'")
writeLines(jobs, file.path(folder, "bank.toml"))
run_project(file.path(folder, "bank.toml"), file.path(folder, "reports"))$retail$findings$title
}
