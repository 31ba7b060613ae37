# Times cv.glmnet on FOLDER/table.bin, whose columns are the fold, the response and the predictors, and writes its path.
given <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(glmnet))
file <- file.path(given[1], "table.bin")
table <- matrix(readBin(file, "double", file.size(file) / 8), nrow = as.integer(given[2]))
x <- table[, -(1:2)]
seconds <- Inf
for (run in seq_len(as.integer(given[4]))) {
  took <- system.time(validated <- cv.glmnet(x, table[, 2], foldid = table[, 1], family = given[3]))
  seconds <- min(seconds, took[["elapsed"]])
}
fit <- validated$glmnet.fit
writeBin(as.vector(rbind(fit$lambda, fit$a0, as.matrix(fit$beta))), file.path(given[1], "path.bin"))
cat(seconds)
