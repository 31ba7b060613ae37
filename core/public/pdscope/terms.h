#pragma once

namespace pdscope {

/// Pda, Block and Coordinate are the paper's iterations with nothing added. Auto needs no tuning.
enum class Method { Auto, Pda, Block, Coordinate, Linesearch, Spdhg, DouglasRachford, Fista, Kaczmarz };

/// Of the blocks. Shuffle gives the paper's tables, Random is what its theorem covers, and Cyclic needs no seed.
enum class Order { Shuffle, Random, Cyclic };

/// How the misfit Ax − b counts beside the priors R(x).
enum class DataFit {
  BasisPursuit,  ///< R(x) over the minimisers of ‖Ax − b‖
  Lasso,         ///< ½‖Ax − b‖² + R(x)
  Bpdn,          ///< R(x) with ‖Ax − b‖₂ ≤ δ
  Lad,           ///< ‖Ax − b‖₁ + R(x)
  Logistic,      ///< Σ log(1 + exp(∓(Ax)ᵢ)) + R(x), with − where bᵢ is 1, and + where it is 0 or −1
  Huber,         ///< Σ h((Ax − b)ᵢ) + R(x), where h(r) is ½r² up to |r| = δ, and δ|r| − ½δ² beyond
  Poisson,       ///< Σ (mᵢ − bᵢ + bᵢ·log(bᵢ/mᵢ)) + R(x), with m = Ax + background
};

/// Later releases may add values at the end.
enum class Status {
  Running,
  Optimal,       ///< Ax = b and −Aᵀy ∈ ∂g(x), checked afresh
  LeastSquares,  ///< Ax = b has no solution; x is the best of the minimisers of ‖Ax − b‖, checked afresh
  EarlyStop,     ///< x is an estimate from noisy data, not an optimum
  EpochLimit,    ///< x is the last iterate, as for the next two
  TimeLimit,
  Cancelled,
  Diverged,    ///< x is the last iterate before it blew up
  Infeasible,  ///< the constraints cannot all be met, as a certificate shows
  Unbounded,   ///< the objective can fall without end, likewise
};

}  // namespace pdscope
