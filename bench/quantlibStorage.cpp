// Values a year of daily storage with QuantLib's finite-difference engine. Prints the value and the milliseconds.
#include <ql/exercise.hpp>
#include <ql/experimental/finitedifferences/fdsimpleextoustorageengine.hpp>
#include <ql/experimental/processes/extendedornsteinuhlenbeckprocess.hpp>
#include <ql/settings.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/daycounters/actual366.hpp>

#include <chrono>
#include <cstdio>
#include <cstdlib>

using namespace QuantLib;

int main(int, char** arguments) {
  const Size priceNodes = std::atoi(arguments[1]), timeSteps = 1;
  const Date today(18, December, 2011);
  Settings::instance().evaluationDate() = today;
  const auto started = std::chrono::steady_clock::now();

  std::vector<Date> days;
  for (int day = 1; day <= 366; day++) days.push_back(today + day);
  const Real capacity = 50, startInventory = 0, rate = 1, meanReversion = 1, volatility = 0.5, logPrice = 3;
  VanillaStorageOption store(ext::make_shared<BermudanExercise>(days), capacity, startInventory, rate);
  const auto level = [=](Real) { return logPrice; };
  store.setPricingEngine(ext::make_shared<FdSimpleExtOUStorageEngine>(
      ext::make_shared<ExtendedOrnsteinUhlenbeckProcess>(meanReversion, volatility, logPrice, level),
      ext::make_shared<FlatForward>(today, 0.1, Actual366()), timeSteps, priceNodes));
  const Real value = store.NPV();

  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - started;
  std::printf("%.6f %.3f\n", value, taken.count());
}
