\name{validate}
\alias{creditvalidation}
\alias{validate_pd}
\alias{validate_lgd}
\alias{validate_ldp}
\alias{validate_vasicek}
\alias{validate_capital}
\alias{validate_factors}
\alias{validate_slotting}
\alias{validate_benchmark}
\alias{validate_macro}
\alias{validate_scorecard}
\alias{validate_workout}
\alias{validate_migration}
\alias{validate_lifetime}
\alias{validate_ecl}
\encoding{UTF-8}
\title{Validate a credit model}
\description{
Each function runs one command of \command{credit-validation} and gives the same results, to the last bit.
Call it as \code{validate_pd(data, option = value, ...)}.
}
\details{
\code{data} is a data frame, or the path of a file in any format that the command reads. Every option
that names a table, such as \code{reference}, takes either too. Columns are found by their usual names, and
\code{columns = c(default = "bad")} names any other.

Factors, dates, times and \code{NA} are read as they would be in a file. A time counts as the day in its own
time zone. The order of a factor's levels is not used; pass it as \code{grade_order = levels(x)}.

What a reader should know about the data is raised as warnings of the class \code{cv_warning}, and bad input
as an error of the class \code{cv_error}. If the summary reaches \code{fail_on}, the error also has the class
\code{cv_failed}, and carries the report as \code{report}.
}
\section{Commands and options}{
\Sexpr[stage=render,results=rd]{creditvalidation:::commands_rd()}
}
\value{A \code{\link{cv_report}}.}
\examples{
set.seed(1)
pd <- sample(c(0.01, 0.03, 0.1), 3000, replace = TRUE)
loans <- data.frame(grade = factor(pd, labels = c("A", "B", "C")), pd = pd, bad = runif(3000) < pd)
validate_pd(loans, columns = c(default = "bad"), rho = 0.12)

losses <- data.frame(predicted = runif(200, 0.2, 0.6))
losses$realised <- rbeta(200, 2 * losses$predicted, 2 * (1 - losses$predicted))
summary(validate_lgd(losses))

validate_ldp(data.frame(grade = c("A", "B"), obligors = c(400, 100), defaults = c(0, 1)), years = 5)
validate_vasicek(data.frame(period = 2015:2024, default_rate = c(9, 12, 8, 15, 31, 22, 11, 9, 13, 17) / 1000))
validate_capital(data.frame(pd = pd[1:100], exposure = 1000), lgd = 0.45, draws = 5000)
validate_factors(data.frame(default = loans$bad, risk = pd, noise = rnorm(3000)))
}
