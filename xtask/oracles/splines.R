# Writes testdata/oracles/splines.json from R's glm on the linear B-splines of splines::bs.
#
# Run it from the workspace's root:
#   Rscript xtask/oracles/splines.R

set.seed(918)

regress <- function(x, y, knot) {
  basis <- splines::bs(x, knots = knot, degree = 1)
  fit <- glm(y ~ basis, family = binomial, control = glm.control(epsilon = 1e-14, maxit = 100))
  # glm takes its errors from the step before the last, so it starts once more at the maximum.
  table <- unname(coef(summary(update(fit, start = coef(fit))))[2:3, ])
  list(value = knot, coefficients = table[, 1], p_values = table[, 4], deviance = deviance(fit))
}

# The knots are 20 quantiles of the inner values, with at least 1% of the defaults on each side.
case <- function(x, log_odds) {
  y <- rbinom(length(x), 1, plogis(log_odds))
  edges <- quantile(x, c(0.05, 0.95))
  knots <- unique(unname(quantile(x[x > edges[1] & x < edges[2]], (0:19) / 19)))
  has_defaults <- function(knot) min(sum(y[x <= knot]), sum(y[x >= knot])) >= max(1, sum(y) / 100)
  list(values = x, defaulted = y, knots = lapply(Filter(has_defaults, knots), regress, x = x, y = y))
}

age <- sample(18:75, 800, replace = TRUE)
amount <- round(runif(800, 0, 10), 2)
values <- list(
  hook = case(age, -2.5 + 0.12 * pmax(35 - age, 0) + 0.1 * pmax(age - 35, 0)),
  rising = case(amount, -5 + 0.55 * amount)
)
json <- function(value) jsonlite::toJSON(value, digits = I(15), auto_unbox = TRUE)
lines <- paste0('"', names(values), '": ', vapply(values, json, ""))
writeLines(c("{", paste(lines, collapse = ",\n"), "}"), "testdata/oracles/splines.json")
