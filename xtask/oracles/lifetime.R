# Writes testdata/oracles/lifetime.json from R's survival, cmprsk, etm, msm, expm and riskRegression.
#
# Run it from the workspace's root, with CV_DATA naming the folder of the papers' data:
#   Rscript xtask/oracles/lifetime.R

suppressPackageStartupMessages({
  library(survival)
  library(prodlim)
})
set.seed(18)

paper_data <- function(name) read.csv(file.path(Sys.getenv("CV_DATA"), name))
plain <- function(x) matrix(as.numeric(x), nrow(x))

# The states 1 to 5 are three grades, default and a withdrawn rating. Times are sixteenths of a year, and tie.
draw_records <- function(obligors) {
  q <- rbind(c(0, 25, 4, 1, 8), c(15, 0, 20, 5, 8), c(3, 25, 0, 30, 8), 0, c(10, 10, 10, 4, 0)) / 100
  do.call(rbind, lapply(seq_len(obligors), function(id) {
    time <- if (id %% 3 == 0) sample(0:50, 1) / 16 else 0
    state <- sample(3, 1)
    while (state[length(state)] != 4) {
      rates <- q[state[length(state)], ]
      moment <- time[length(time)] + ceiling(16 * rexp(1, sum(rates))) / 16
      if (moment > 5) break
      time <- c(time, moment)
      state <- c(state, sample(5, 1, prob = rates))
    }
    data.frame(id, time, state)
  }))
}

spells_of <- function(records, states) {
  is_last <- !duplicated(records$id, fromLast = TRUE)
  spells <- data.frame(
    id = seq_len(nrow(records)), from = records$state, to = ifelse(is_last, 9, c(records$state[-1], 0)),
    entry = records$time, exit = ifelse(is_last, 5, c(records$time[-1], 0))
  )
  spells$to[spells$to > states] <- "censored"
  spells[spells$from != 4 & spells$from <= states & spells$exit > spells$entry, ]
}

chain <- function(records, states) {
  spells <- spells_of(records, states)
  allowed <- !diag(states)
  allowed[4, ] <- FALSE
  product <- function(from, to) {
    fit <- etm::etm(spells, as.character(seq_len(states)), allowed, "censored", from, to, covariance = FALSE)
    plain(fit$est[, , dim(fit$est)[3]])
  }
  ends <- ifelse(spells$to == "censored", spells$from, spells$to)
  long <- data.frame(id = spells$id, time = c(spells$entry, spells$exit), state = c(spells$from, ends))
  long$state <- as.numeric(long$state)
  long <- long[order(long$id, long$time), ]
  generator <- plain(msm::crudeinits.msm(state ~ time, long$id, allowed * 1, data = long))
  years <- sum((spells$exit - spells$entry)[spells$from == 2])
  list(
    generator = generator, five_years = plain(expm::expm(5 * generator)),
    whole = product(0, 5), part = product(1, 3.5),
    interval = poisson.test(sum(spells$from == 2 & spells$to == 4), years)$conf.int
  )
}

pearson <- function(tables) {
  tests <- lapply(tables, function(counts) {
    suppressWarnings(chisq.test(counts[rowSums(counts) > 0, colSums(counts) > 0], correct = FALSE))
  })
  statistics <- vapply(tests, function(test) unname(test$statistic), 0)
  df <- sum(vapply(tests, function(test) unname(test$parameter), 0))
  list(statistics = statistics, df = df, p = pchisq(sum(statistics), df, lower.tail = FALSE))
}

cohorts <- function(records) {
  year_ends <- function(own) c(NA, own$state)[findInterval(0:5, own$time) + 1]
  at <- t(vapply(split(records, records$id), year_ends, numeric(6)))
  moves <- data.frame(year = rep(1:5, each = nrow(at)), from = c(at[, 1:5]), to = c(at[, 2:6]))
  rated <- moves[which(moves$from <= 3 & moves$to <= 4), ]
  triples <- data.frame(before = c(at[, 1:4]), now = c(at[, 2:5]), after = c(at[, 3:6]))
  triples <- triples[which(triples$before <= 3 & triples$now <= 3 & triples$after <= 4), ]
  tests <- function(class) {
    list(
      homogeneity = pearson(lapply(unname(split(rated, rated$from)), function(x) {
        table(x$year, class(x$to - x$from))
      })),
      markov = pearson(lapply(unname(split(triples, triples$now)), function(x) {
        table(class(x$before - x$now), class(x$after - x$now))
      }))
    )
  }
  list(
    counts = lapply(unname(split(moves, moves$year)), function(x) {
      plain(table(factor(x$from, 1:5), factor(x$to, 1:5)))
    }),
    states = tests(identity), directions = tests(sign),
    interval = binom.test(sum(rated$from == 1 & rated$to == 4), sum(rated$from == 1))$conf.int
  )
}

# The two adjustments as Israel, Rosenthal and Wei write them.
embedding <- function(p) {
  p <- p / rowSums(p)
  logarithm <- plain(expm::logm(p))
  negative <- logarithm * (logarithm < 0 & !diag(nrow(p)))
  kept <- logarithm - negative
  adjusted <- list(
    diagonal = kept + diag(rowSums(negative)),
    weighted = kept + abs(kept) * rowSums(negative) / pmax(rowSums(abs(kept)), 1e-300)
  )
  fits <- lapply(adjusted, function(q) list(generator = q, distance = sum(abs(p - expm::expm(q)))))
  pds <- vapply(1:10, function(years) expm::`%^%`(p, years)[, nrow(p)], p[, 1])
  c(fits, list(logarithm = logarithm, negative = sum(negative < -1e-12), pds = plain(pds)))
}

draw_loans <- function(n) {
  risk <- round(rnorm(n), 1)
  life <- rgeom(n, plogis(-3.2 + risk) + 0.04) + 1
  cause <- ifelse(runif(n) < plogis(-3.2 + risk) / (plogis(-3.2 + risk) + 0.04), 1, 2)
  seen <- sample(3:20, n, replace = TRUE)
  loans <- data.frame(age = pmin(life, seen), exit = ifelse(life <= seen, cause, 0))
  loans$pd <- round(plogis(risk - 1), 3)
  loans$entry <- pmin(sample(c(0, 0, 0:8), n, replace = TRUE), loans$age - 1)
  loans
}

curves <- function(loans) {
  fit <- survfit(Surv(age, factor(exit)) ~ 1, loans)
  stopifnot(all(fit$time == 1:20))
  kaplan_meier <- summary(survfit(Surv(entry, age, exit == 1) ~ 1, loans), times = 1:20)
  spells <- with(loans, data.frame(id = seq_along(age), from = 0, to = exit, entry, exit = age))
  spells$to[spells$to == 0] <- "censored"
  late <- etm::etm(spells, c("0", "1", "2"), rbind(c(FALSE, TRUE, TRUE), FALSE, FALSE), "censored", 0)
  list(
    default = fit$pstate[, 2], prepaid = fit$pstate[, 3], std_error = fit$std.err[, 2],
    cuminc = unname(cmprsk::timepoints(cmprsk::cuminc(loans$age, loans$exit), 1:20)$est[1, ]),
    late = unname(etm::trprob(late, "0 1", 1:20)), late_error = unname(sqrt(etm::trcov(late, "0 1", 1:20))),
    at_risk = kaplan_meier$n.risk, kaplan_meier = 1 - kaplan_meier$surv, greenwood = kaplan_meier$std.err
  )
}

# A loan that is open at age a is known to have survived period a, so its censoring comes just after.
scores <- function(loans, horizon) {
  loans$time <- loans$age + 0.5 * (loans$exit == 0)
  score <- riskRegression::Score(
    list(model = loans$pd), Hist(time, exit) ~ 1,
    data = loans, times = horizon + 0.25, cause = 1, metrics = c("auc", "brier")
  )
  list(
    horizon = horizon, auc = score$AUC$score$AUC, brier = score$Brier$score$Brier[2],
    reference = score$Brier$score$Brier[1]
  )
}

# Every pair is compared, and the standard errors come from numerical derivatives in each loan's weight.
jackknife <- function(loans, horizon) {
  is_case <- loans$exit == 1 & loans$age <= horizon
  is_known <- (loans$age >= horizon | loans$exit > 0) & loans$entry < horizon
  pairs <- outer(loans$pd[is_case], loans$pd[!is_case], function(a, b) (sign(a - b) + 1) / 2)
  at_risk <- outer(loans$entry, 1:horizon, "<") & outer(loans$age, 1:horizon, ">=")
  ending <- outer(loans$age, 1:horizon, "==") & loans$exit > 0
  statistics <- function(w) {
    n <- colSums(w * at_risk)
    reaching <- c(1, cumprod(1 - colSums(w * ending) / n))[1:horizon]
    u <- w * is_known * (reaching / n)[pmin(loans$age, horizon)]
    auc <- sum(u[is_case] * pairs %*% u[!is_case]) / sum(u[is_case]) / sum(u[!is_case])
    c(auc, sum(u * (is_case - loans$pd)^2))
  }
  ones <- rep(1, nrow(loans))
  complex_step <- function(i) Im(statistics(ones + 1e-20i * (seq_along(ones) == i))) / 1e-20
  slopes <- vapply(seq_along(ones), complex_step, numeric(2))
  list(horizon = horizon, values = statistics(ones), errors = sqrt(rowSums(slopes^2)))
}

poisson_binomial <- function(pds, loans, defaults) {
  chances <- 1
  for (p in rep(pds, loans)) chances <- c(chances * (1 - p), 0) + c(0, chances * p)
  lower <- cumsum(chances)[defaults + 1]
  upper <- rev(cumsum(rev(chances)))[defaults + 1]
  list(pds = pds, loans = loans, defaults = defaults, lower = lower, upper = upper)
}

records <- draw_records(300)
loans <- draw_loans(400)
cyclic <- rbind(c(50, 45, 2, 2, 1), c(1, 50, 44, 3, 2), c(40, 0, 50, 5, 5), c(0, 1, 9, 60, 30)) / 100
cyclic <- rbind(cyclic, c(0, 0, 0, 0, 1))
published <- paper_data("transition_matrices.csv")
published <- published[published$Period != "TTC", ]
meliora <- paper_data("meliora_moves.csv")
values <- list(
  records = as.list(records), censored = chain(records, 4), kept = chain(records, 5),
  cohorts = cohorts(records),
  cyclic = c(list(matrix = cyclic), embedding(cyclic)),
  loans = as.list(loans), curves = curves(loans),
  scores = lapply(c(2, 8, 15), scores, loans = loans),
  jackknife = lapply(c(2, 8, 15), jackknife, loans = transform(loans, entry = 0)),
  jackknife_late = lapply(c(2, 8, 15), jackknife, loans = loans),
  exact = list(
    poisson_binomial(c(0.001, 0.02, 0.3), c(900, 200, 7), c(0, 1, 7, 20, 50)),
    poisson_binomial(c(0.6, 0.9, 0.97), c(10, 150, 100), c(210, 238, 259, 260))
  ),
  saddlepoint = list(
    poisson_binomial(c(0.005, 0.02, 0.3), c(2000, 1000, 105), c(51, 55, 61, 62, 75, 90, 140)),
    poisson_binomial(c(0.01, 0.1, 0.7), c(3000, 2000, 300), c(300, 400, 440, 441, 470, 600))
  ),
  stages = poisson.test(c(5, 9), c(150, 1200), alternative = "greater")$p.value,
  jlt = embedding(plain(as.matrix(paper_data("jlt_matrix.csv")))),
  published = pearson(lapply(unique(published$Rating), function(grade) {
    own <- published[published$Rating == grade, ]
    round(as.matrix(own[, -(1:3)]) * own$Obs)
  })),
  meliora = plain(prop.table(table(meliora[[1]], meliora[[2]]), 1))
)
json <- function(value) jsonlite::toJSON(value, digits = I(15), auto_unbox = TRUE)
lines <- paste0('"', names(values), '": ', vapply(values, json, ""))
writeLines(c("{", paste(lines, collapse = ",\n"), "}"), "testdata/oracles/lifetime.json")
