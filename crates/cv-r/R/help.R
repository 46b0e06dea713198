# The part of the help page that lists each command's columns and options, in Rd.
commands_rd <- function() {
  escaped <- function(text) gsub("([%{}\\\\])", "\\\\\\1", text)
  # The engine's help names an option by its flag.
  worded <- function(text) {
    text <- gsub("--column ([a-z_]+)=NAME", "columns = c(\\1 = NAME)", text)
    flags <- gregexpr("--[a-z-]+", text)
    regmatches(text, flags) <- lapply(regmatches(text, flags), function(flag) {
      chartr("-", "_", substring(flag, 3))
    })
    escaped(text)
  }
  known <- commands()
  section <- function(i) {
    options <- known$options[[i]]
    items <- paste0("\\item{\\code{", options$name, "}}{", worded(options$help), "}", collapse = "\n")
    paste0(
      "\\subsection{validate_", known$name[i], "}{", escaped(known$about[i]), ".\n\n",
      worded(known$roles[i]), "\n\\describe{", items, "}}"
    )
  }
  paste(vapply(seq_len(nrow(known)), section, ""), collapse = "\n")
}
