# Subject for `paretosum check --run`: actuar's discretize and aggregateDist.
# Truncated and censored models; pdf, cdf, sf and quantile.
suppressPackageStartupMessages(library(actuar))

steps <- 1000

functions <- function(law) {
  stopifnot(law$model != "unbounded")
  width <- law$tau - law$mu
  step <- width / steps
  # actuar's "pareto" is the Lomax law, which starts at 0.
  lomax <- function(x) ppareto(x, shape = law$alpha, scale = law$beta)
  total <- if (law$model == "truncated") lomax(width) else 1
  bounded <- function(x) ifelse(x < width, lomax(x) / total, 1)
  term <- discretize(bounded(x), from = 0, to = width + step, step = step, method = "rounding")
  cdf <- aggregateDist("convolution", model.freq = c(rep(0, law$n), 1), model.sev = term, x.scale = step)
  start <- law$n * law$mu
  list(
    pdf = function(x) (cdf(x - start + step / 2) - cdf(x - start - step / 2)) / step,
    cdf = function(x) cdf(x - start),
    sf = function(x) 1 - cdf(x - start),
    quantile = function(p) start + quantile(cdf, p, names = FALSE)
  )
}

cases <- read.csv(file("stdin"))
values <- numeric(nrow(cases))
for (rows in split(seq_along(values), do.call(paste, cases[c("model", "n", "alpha", "beta", "mu", "tau")]))) {
  law <- functions(cases[rows[1], ])
  for (row in rows) values[row] <- law[[cases$quantity[row]]](cases$x[row])
}
writeLines(sprintf("%.17g", values))
