# CV_COMMAND names the command, and CV_EXAMPLES the folder of the example files.
example_path <- function(name) file.path(Sys.getenv("CV_EXAMPLES"), paste0(name, ".csv"))
quietly <- function(report) suppressWarnings(report, classes = "cv_warning")
whole <- function(report, id) report$results[report$results$id == id, ][1, ]
loans <- data.frame(pd = c(0.1, 0.2, 0.3, 0.4), default = c(FALSE, TRUE, FALSE, TRUE))

# The lines of a JSON report from its summary on.
conclusions <- function(lines) lines[seq(grep("^  \"summary\"", lines), length(lines))]

test_that("data frames give the command's results to the last bit", {
  skip_if(Sys.getenv("CV_COMMAND") == "")
  files <- c(
    pd = "loans", lgd = "lgd", ldp = "low_default", vasicek = "default_history", capital = "exposures",
    factors = "applications"
  )
  for (command in names(files)) {
    path <- example_path(files[[command]])
    # R's own reader of decimals can miss the nearest double, so numbers are left as text.
    frame <- read.csv(path, colClasses = "factor", na.strings = "")
    saved <- tempfile(fileext = ".json")
    save_report(quietly(get(paste0("validate_", command))(frame)), saved)
    arguments <- c(command, path, "--json", "-")
    printed <- system2(Sys.getenv("CV_COMMAND"), arguments, stdout = TRUE, stderr = FALSE)
    expect_identical(conclusions(readLines(saved)), conclusions(printed))
  }
})

test_that("every command has a function with every option, and a help page", {
  known <- creditvalidation:::commands()
  for (i in seq_len(nrow(known))) {
    name <- paste0("validate_", known$name[i])
    arguments <- names(formals(getExportedValue("creditvalidation", name)))
    expect_identical(arguments, c("data", "...", known$options[[i]]$name))
    expect_length(help(name, package = "creditvalidation"), 1)
  }
  page <- capture.output(tools::Rd2txt(tools::Rd_db("creditvalidation")[["validate.Rd"]], stages = "render"))
  expect_true(any(grepl("score_direction", page)))
})

test_that("the results are those of base R", {
  counts <- data.frame(grade = "A", pd = 0.0966, obligors = 99L, defaults = 15)
  expect_equal(whole(validate_pd(counts), "jeffreys")$p_value, pbeta(0.0966, 15.5, 84.5), tolerance = 1e-12)
  expect_identical(whole(validate_pd(loans), "auc")$value, 0.75)
})

test_that("dates, times, factors and NA are read as in a file", {
  periods <- function(period) {
    unique(na.omit(quietly(validate_pd(cbind(loans, period = period)))$results$period))
  }
  expect_identical(periods(as.Date("2023-12-31")), "2023-12-31")
  expect_identical(periods(structure(19722L, class = "Date")), "2023-12-31")
  expect_identical(periods(as.POSIXct("2024-01-01 00:30", tz = "Pacific/Auckland")), "2024-01-01")
  segment <- factor(c("NA", "NA", "Zürich", "Zürich"), levels = c("unused", "Zürich", "NA"))
  expect_warning(report <- validate_pd(cbind(loans, segment)), "counts as a label")
  expect_setequal(na.omit(report$results$segment), c("NA", "Zürich"))

  for (gap in list(list(pd = NA_real_, default = TRUE), list(pd = 0.5, default = NA))) {
    gapped <- rbind(loans, gap)
    expect_error(validate_pd(gapped), "missing|empty", class = "cv_error")
    expect_identical(quietly(validate_pd(gapped, drop_missing = TRUE))$inputs$excluded, 1)
  }
  loans$notes <- I(list(1, "a", NULL, 2:3))
  expect_identical(whole(validate_pd(loans), "auc")$n, 4)
})

test_that("further tables and options take R's own forms", {
  snapshots <- data.frame(id = 1:3, date = as.Date("2022-12-31"), rating = c("B", "A", "A"))
  report <- quietly(validate_pd(
    snapshots, cohorts = "yearly", default_events = data.frame(id = 1, default_date = as.Date("2023-05-05")),
    observed_until = as.Date("2023-12-31"), grade_order = factor(c("A", "B")),
    thresholds = list(p_red = 0.001)
  ))
  expect_identical(whole(report, "auc")$value, 1)
  expect_identical(report$inputs$path, c("<data frame>", "<default_events>"))
  expect_identical(report$settings$p_red, 0.001)
})

test_that("bad input is an error that names the cause", {
  expect_error(validate_pd(loans, rh = 0.1), "did you mean `rho`", class = "cv_error")
  expect_error(validate_pd(loans, 0.1), "needs a name")
  expect_error(validate_pd(loans, rho = NA), "rho: it is NA")
  expect_error(validate_pd(loans, rho = Inf), "rho")
  expect_error(validate_pd(1:3), "a data frame or the path")
  expect_error(validate_pd(loans[0, ]), "no .*rows")
  expect_error(validate_pd(data.frame()), "cannot be read")
  expect_error(save_report(validate_pd(loans), tempfile(fileext = ".pdf")), "must end in")
  expect_warning(validate_pd(rbind(loans, list(1, TRUE))), "PD of 1", class = "cv_warning")
  failure <- tryCatch(validate_pd(loans, fail_on = "amber"), cv_failed = identity)
  expect_s3_class(failure$report, "cv_report")
})

test_that("a report prints, and can be saved after it was stored", {
  set.seed(1)
  factors <- data.frame(
    default = c(rep(FALSE, 100), runif(200) < 0.3), period = rep(1:3, each = 100), x = 1:300
  )
  report <- unserialize(serialize(quietly(validate_factors(factors)), NULL))
  expect_output(print(report), "Risk factors")
  expect_gt(length(format(report, verbose = TRUE)), length(format(report)))
  expect_identical(names(summary(report)), c("area", "verdict", "text"))
  expect_identical(names(as.data.frame(report))[1], "id")
  paths <- tempfile(fileext = c(".html", ".xlsx"))
  save_report(report, paths)
  expect_true(any(grepl("AUC by period", readLines(paths[1], warn = FALSE))))
  expect_identical(readBin(paths[2], "raw", 2), charToRaw("PK"))
})

test_that("a project gives each job's report, and a failure stops no other", {
  folder <- tempfile()
  dir.create(folder)
  counts <- c("grade,pd,obligors,defaults", "A,0.01,800,9", "B,0.05,200,29")
  writeLines(counts, file.path(folder, "counts.csv"))
  job <- function(id) sprintf("[[jobs]]\nid = '%s'\ncommand = 'pd'\nfile = '%s.csv'", id, id)
  writeLines(c("version = 1", job("gone"), job("counts")), file.path(folder, "bank.toml"))
  expect_warning(
    reports <- run_project(file.path(folder, "bank.toml"), file.path(folder, "out")),
    "gone: the job failed"
  )
  expect_identical(names(reports), c("gone", "counts"))
  expect_s3_class(reports$gone, "cv_error")
  expect_identical(reports$counts$findings$id, "pd_too_low")
  earlier <- file.path(folder, "out", "counts", "report.json")
  report <- validate_pd(file.path(folder, "counts.csv"), previous = earlier, model = c(name = "Retail"))
  expect_identical(report$findings$status, "continuing")
  expect_identical(readBin(file.path(folder, "out", "counts", "report.docx"), "raw", 2), charToRaw("PK"))
})

test_that("every command has a function with a help page", {
  pages <- unlist(lapply(tools::Rd_db("creditvalidation"), as.character))
  functions <- paste0("validate_", creditvalidation:::commands()$name)
  expect_true(all(functions %in% pages) && all(functions %in% getNamespaceExports("creditvalidation")))
})
