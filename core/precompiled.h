#pragma once

/// The libraries' headers that nearly every file needs. They are compiled once.

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <fmt/format.h>

#include <algorithm>
#include <any>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <variant>

// Each batch would otherwise instantiate these classes anew.
static_assert(sizeof(Eigen::VectorXd) + sizeof(Eigen::MatrixXd) + sizeof(Eigen::ArrayXd) +
                  sizeof(Eigen::Ref<Eigen::VectorXd>) + sizeof(Eigen::Ref<const Eigen::VectorXd>) +
                  sizeof(Eigen::Ref<Eigen::MatrixXd>) + sizeof(Eigen::Map<const Eigen::VectorXd>) +
                  sizeof(Eigen::VectorBlock<Eigen::VectorXd>) + sizeof(Eigen::MatrixXd::ColXpr) +
                  sizeof(Eigen::SparseMatrix<double>) !=
              0);
