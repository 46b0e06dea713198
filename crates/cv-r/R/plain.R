# Brings R's many classes down to the few that the engine takes.

plain <- function(value) {
  if (is.data.frame(value)) {
    columns <- lapply(unclass(value), plain_column, rows = nrow(value))
    return(structure(columns, names = enc2utf8(names(value)), class = "data.frame"))
  }
  if (is.list(value)) {
    return(lapply(value, plain))
  }
  if (is.factor(value) || inherits(value, "Date") || is.character(value)) {
    text <- enc2utf8(as.character(value))
    return(structure(ifelse(startsWith(text, "~/"), path.expand(text), text), names = names(value)))
  }
  value
}

plain_column <- function(column, rows) {
  if (inherits(column, "POSIXt")) {
    # The day is the one in the column's own time zone.
    return(as.Date(as.POSIXlt(column)))
  }
  if (is.list(column) || length(column) != rows) {
    # It is an error only where the column is used.
    return(rep("<nested>", rows))
  }
  if (inherits(column, "Date")) {
    return(.Date(as.double(column)))
  }
  if (is.factor(column)) {
    return(structure(as.integer(column), levels = enc2utf8(levels(column)), class = "factor"))
  }
  is_basic <- (is.numeric(unclass(column)) || is.logical(column)) &&
    !inherits(column, c("integer64", "yearmon", "yearqtr"))
  if (is_basic) as.vector(unclass(column)) else enc2utf8(as_text(column))
}

# zoo's months and quarters are fractions of years, which would be read as years.
as_text <- function(column) {
  if (inherits(column, c("yearmon", "yearqtr"))) {
    parts <- if (inherits(column, "yearmon")) 12 else 4
    count <- round(parts * unclass(column))
    text <- sprintf(if (parts == 12) "%d-%02d" else "%d-Q%d", count %/% parts, count %% parts + 1)
    return(ifelse(is.na(count), NA_character_, text))
  }
  as.character(column)
}
