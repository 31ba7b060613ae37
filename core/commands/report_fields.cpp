#include "core/commands/report_fields.h"

namespace pdscope {

ReportFields fieldsOf(const Report& report) {
  ReportFields fields{{"status", std::string(nameOf(report.status))},
                      {"model", report.model},
                      {"method", std::string(nameOf(report.method))},
                      {"algorithm", report.algorithm},
                      {"epochs", report.epochs},
                      {"passes", report.passes},
                      {"seconds", report.seconds},
                      {"sigma", report.sigma},
                      {"suggested_sigma", report.suggestedSigma},
                      {"least_signal_error", report.leastError},
                      {"noise_level", report.noiseLevel},
                      {"advice", report.advice.empty() ? Parameter::Value() : report.advice}};
  for (const auto& quantity : kNames<Quantity>) fields[std::string(quantity.name)] = report.measures[quantity.value];
  if (!std::isnan(report.svds)) fields.insert({{"svds", report.svds}, {"iterations", report.epochs * report.blocks}});
  return fields;
}

ReportFields fieldsOf(const Capabilities& can, const ModelOptions& options) {
  ReportFields fields;
  for (const auto& [key, symbol, value] : constantsOf(can, options)) fields[key] = value;
  if (!can.prior.empty()) fields["prior"] = can.prior;
  return fields;
}

}  // namespace pdscope
