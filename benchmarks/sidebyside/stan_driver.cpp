// What CmdStan's main program is to a model: Stan's own NUTS and adaptation, here called through ctypes.
#include <stan/model/model_header.hpp>

#include <stan/io/json/json_data.hpp>
#include <stan/mcmc/hmc/nuts/adapt_dense_e_nuts.hpp>
#include <stan/model/log_prob_grad.hpp>
#include <stan/services/util/create_rng.hpp>

#include <chrono>
#include <sstream>

using stan::model::model_base;

model_base& new_model(stan::io::var_context& data, unsigned int seed, std::ostream* messages);

extern "C" model_base* open_model(const char* json) {
  std::istringstream text(json);
  stan::json::json_data data(text);
  return &new_model(data, 1, nullptr);
}

extern "C" double log_density(model_base* model, const double* position, double* gradient) {
  const auto n = model->num_params_r();
  Eigen::VectorXd at = Eigen::Map<const Eigen::VectorXd>(position, n), slope;
  try {
    const double value = stan::model::log_prob_grad<true, true>(*model, at, slope);
    std::copy_n(slope.data(), n, gradient);
    return value;
  } catch (const std::exception&) {
    return -INFINITY;
  }
}

// Fills a row for each iteration: the position, the seconds so far, the gradients. Returns how many there was time for.
extern "C" int run_chain(model_base* model, int chain, const double* start, int warmup, int learn_metric, int draws,
                         double limit, double* rows) {
  const auto began = std::chrono::steady_clock::now();
  const auto n = model->num_params_r();
  stan::callbacks::logger silent;
  stan::rng_t random = stan::services::util::create_rng(1, chain);
  stan::mcmc::adapt_dense_e_nuts<model_base, stan::rng_t> sampler(*model, random);
  sampler.set_nominal_stepsize(1);
  sampler.set_max_depth(10);
  sampler.get_stepsize_adaptation().set_mu(std::log(10.0));
  sampler.get_stepsize_adaptation().set_delta(0.8);
  if (learn_metric) {
    sampler.set_window_params(warmup, 25, 50, 25, silent);
  }
  sampler.engage_adaptation();
  sampler.z().q = Eigen::Map<const Eigen::VectorXd>(start, n);
  sampler.init_stepsize(silent);
  stan::mcmc::sample sample(sampler.z().q, 0, 0);
  int done = 0;
  for (double seconds = 0; done < warmup + draws && seconds < limit; done++, rows += n + 2) {
    if (done == warmup) {
      sampler.disengage_adaptation();
    }
    sample = sampler.transition(sample, silent);
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    std::copy_n(sample.cont_params().data(), n, rows);
    rows[n] = seconds;
    rows[n + 1] = sampler.n_leapfrog_;
  }
  return done;
}
