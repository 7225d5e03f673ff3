using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;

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
        : this((x, _) => new(diffusion(x), drift(x), rate(x)), moves: false)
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
        : this((x, time) => new(diffusion(x, time), drift(x, time), rate(x, time)), moves: true)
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

    /// <exception cref="InvalidInputException">The diffusion is negative.</exception>
    internal Coefficients At(double x, double time)
    {
        Coefficients at = coefficients(x, time);
        Require.NotNegative(at.Diffusion, "diffusion");
        return at;
    }
}
