# R's irlba. src/contestants/protocol.ts describes the protocol.
suppressMessages(library(irlba))

pairs <- commandArgs(trailingOnly = TRUE)
trial <- setNames(as.list(sub("^[^=]*=", "", pairs)), sub("=.*", "", pairs))
number <- function(key) as.numeric(trial[[key]])
load <- function(name, type, size) {
  path <- file.path(trial$folder, name)
  readBin(path, type, file.size(path) / size, size)
}

A <- Matrix::sparseMatrix(
  j = load("columns", "integer", 4), p = load("pointers", "integer", 4),
  x = load("values", "double", 8), dims = c(number("rows"), number("cols")), index1 = FALSE
)

seconds <- c()
while (sum(seconds) < number("budget") * (if (length(seconds) > 3) 1 else 3)) {
  set.seed(1)
  start <- Sys.time()
  result <- irlba(A, number("k"), tol = number("rtol"))
  seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
}

writeBin(c(result$d, result$u, result$v), file.path(trial$folder, "answer"))
peak <- 1024 * as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE)))
cat(sprintf(
  '{"seconds":[%s],"products":%d,"peakBytes":%.0f,"version":"irlba %s"}\n',
  paste(seconds, collapse = ","), result$mprod, peak, packageVersion("irlba")
))
