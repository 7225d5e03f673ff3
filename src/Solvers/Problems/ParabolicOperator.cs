using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;
using static System.FormattableString;

namespace PdeBinaries.Solvers;

/// <summary>
/// The spatial part of <c>V_t + diffusion V_xx + drift V_x - rate V = 0</c>, in one variable x. For a process
/// <c>dx = μ dt + σ dW</c>, the diffusion is σ²/2 and the drift is μ. Immutable, if its functions are.
/// </summary>
public sealed class ParabolicOperator
{
    private readonly Func<double, double, Coefficients> coefficients;

    /// <summary>
    /// An operator whose coefficients are functions of x alone. It is several times quicker to solve.
    /// </summary>
    /// <param name="diffusion">The coefficient of V_xx; it must not be negative.</param>
    /// <param name="drift">The coefficient of V_x.</param>
    /// <param name="rate">The discount rate.</param>
    public ParabolicOperator(Func<double, double> diffusion, Func<double, double> drift, Func<double, double> rate)
        : this((x, _) => Checked(new(diffusion(x), drift(x), rate(x)), x), moves: false)
    {
        ArgumentNullException.ThrowIfNull(diffusion);
        ArgumentNullException.ThrowIfNull(drift);
        ArgumentNullException.ThrowIfNull(rate);
    }

    /// <summary>An operator whose coefficients are functions of x and of the time in years from today.</summary>
    /// <param name="diffusion">The coefficient of V_xx; it must not be negative.</param>
    /// <param name="drift">The coefficient of V_x.</param>
    /// <param name="rate">The discount rate.</param>
    public ParabolicOperator(
        Func<double, double, double> diffusion,
        Func<double, double, double> drift,
        Func<double, double, double> rate
    )
        : this((x, time) => Checked(new(diffusion(x, time), drift(x, time), rate(x, time)), x), moves: true)
    {
        ArgumentNullException.ThrowIfNull(diffusion);
        ArgumentNullException.ThrowIfNull(drift);
        ArgumentNullException.ThrowIfNull(rate);
    }

    internal ParabolicOperator(Func<double, double, Coefficients> coefficients, bool moves)
    {
        this.coefficients = coefficients;
        Moves = moves;
    }

    /// <summary>Whether the coefficients change with time, between the knots of any <see cref="Market"/>.</summary>
    internal bool Moves { get; }

    /// <summary>The market, if x is the log of its price.</summary>
    internal Market? Market { get; init; }

    /// <exception cref="InvalidInputException">A user's function gave a bad value.</exception>
    internal Coefficients At(double x, double time) => coefficients(x, time);

    private static Coefficients Checked(Coefficients at, double x)
    {
        void Check(string field, double value, bool isValid, string rule)
        {
            if (!isValid)
            {
                throw new InvalidInputException(field, Invariant($"must be {rule}, but is {value} at x = {x}"));
            }
        }

        Check("diffusion", at.Diffusion, double.IsFinite(at.Diffusion) && at.Diffusion >= 0, "finite and not negative");
        Check("drift", at.Drift, double.IsFinite(at.Drift), "finite");
        Check("rate", at.Rate, double.IsFinite(at.Rate), "finite");
        return at;
    }
}
