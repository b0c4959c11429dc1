// Values a peaking swing under jumps with QuantLib's finite-difference engine. Prints the value and the milliseconds.
#include <ql/experimental/finitedifferences/fdsimpleextoujumpswingengine.hpp>
#include <ql/experimental/processes/extendedornsteinuhlenbeckprocess.hpp>
#include <ql/experimental/processes/extouwithjumpsprocess.hpp>
#include <ql/settings.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <chrono>
#include <cstdio>
#include <cstdlib>

using namespace QuantLib;

int main(int, char** arguments) {
  // Its error lies mostly in the jump axis and the time steps, so they get the most.
  const Size jumpNodes = std::atoi(arguments[1]), timeSteps = jumpNodes * 12 / 5, priceNodes = jumpNodes / 8;
  const Date today(18, December, 2011);
  Settings::instance().evaluationDate() = today;
  const auto started = std::chrono::steady_clock::now();

  std::vector<Date> days;
  for (int day = 1; day <= 60; day++) days.push_back(today + day);
  const Real meanReversion = 4, volatility = 0.5, logPrice = 3, jumpReversion = 100, jumpRate = 6, jumpSize = 0.25;
  VanillaSwingOption swing(ext::make_shared<PlainVanillaPayoff>(Option::Call, 22), ext::make_shared<SwingExercise>(days), 0, 5);
  const auto level = [=](Real) { return logPrice; };
  const auto diffusion = ext::make_shared<ExtendedOrnsteinUhlenbeckProcess>(meanReversion, volatility, logPrice, level);
  swing.setPricingEngine(ext::make_shared<FdSimpleExtOUJumpSwingEngine>(
      ext::make_shared<ExtOUWithJumpsProcess>(diffusion, 0, jumpReversion, jumpRate, 1 / jumpSize),
      ext::make_shared<FlatForward>(today, 0.0, Actual365Fixed()), timeSteps, priceNodes, jumpNodes));
  const Real value = swing.NPV();

  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - started;
  std::printf("%.6f %.3f\n", value, taken.count());
}
