# Subject for `paretosum check --run`: Panjer's recursion, by actuar's aggregateDist.
# The censored model with a random count, and any deductible; cdf, sf and quantile.
# With the argument --tuned, it takes a finer grid and recurses further than by default.
suppressPackageStartupMessages(library(actuar))

tuned <- "--tuned" %in% commandArgs(trailingOnly = TRUE)

count_arguments <- function(law) {
  if (law$count == "poisson") return(list(model.freq = "poisson", lambda = law$count_mean))
  prob <- if (is.na(law$count_prob)) law$count_size / (law$count_size + law$count_mean) else law$count_prob
  list(model.freq = sub("-", " ", law$count), size = law$count_size, prob = prob)
}

functions <- function(law) {
  stopifnot(law$model == "censored", is.na(law$n))
  if (!is.null(law$minimum)) law$beta <- law$mu <- law$minimum
  stopifnot(!is.null(law$alpha), !is.null(law$beta))
  deductible <- if (is.na(law$deductible)) 0 else law$deductible
  cover <- if (is.null(law$cover)) law$tau - deductible else law$cover
  # Losses below the deductible stay in the count, and pay 0.
  paid <- function(x) ifelse(x < cover, ppareto2(x + deductible, min = law$mu, shape = law$alpha, scale = law$beta), 1)
  step <- cover / (if (tuned) 4000 else 100)
  term <- discretize(paid(x), from = 0, to = cover + step, step = step, method = if (tuned) "rounding" else "upper")
  # The "upper" method takes differences of the cdf, and so leaves out the atom at 0.
  term[1] <- term[1] + 1 - sum(term)
  reach <- if (tuned) list(tol = 1e-13, maxit = 1e6)
  cdf <- do.call(aggregateDist, c("recursive", count_arguments(law), list(model.sev = term, x.scale = step), reach))
  list(cdf = cdf, sf = function(x) 1 - cdf(x), quantile = function(p) quantile(cdf, p, names = FALSE))
}

cases <- read.csv(file("stdin"))
values <- numeric(nrow(cases))
for (rows in split(seq_along(values), do.call(paste, cases[setdiff(names(cases), c("quantity", "x"))]))) {
  law <- functions(cases[rows[1], ])
  for (row in rows) values[row] <- law[[cases$quantity[row]]](cases$x[row])
}
writeLines(sprintf("%.17g", values))
