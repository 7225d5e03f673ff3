using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A value at a point, its derivatives in log-price and in calendar time, and their error bars.</summary>
internal readonly record struct LocalValue(
    double Value,
    double Slope = 0,
    double Curvature = 0,
    double Theta = 0,
    double Error = 0,
    double SlopeError = 0,
    double CurvatureError = 0
)
{
    /// <summary>Whether the claim is settled at once here, which makes theta exactly 0.</summary>
    public bool IsExercised => Theta == 0;

    public static LocalValue operator +(LocalValue left, LocalValue right) =>
        new(
            left.Value + right.Value,
            left.Slope + right.Slope,
            left.Curvature + right.Curvature,
            left.Theta + right.Theta,
            left.Error + right.Error,
            left.SlopeError + right.SlopeError,
            left.CurvatureError + right.CurvatureError
        );

    public static LocalValue operator -(LocalValue left, LocalValue right) => left + (-1 * right);

    public static LocalValue operator *(double weight, LocalValue at) =>
        new(
            weight * at.Value,
            weight * at.Slope,
            weight * at.Curvature,
            weight * at.Theta,
            Math.Abs(weight) * at.Error,
            Math.Abs(weight) * at.SlopeError,
            Math.Abs(weight) * at.CurvatureError
        );

    public static LocalValue Of(Parabola shape, double error) =>
        new(shape.Value, shape.Slope, shape.Curvature, Error: error);

    /// <summary>The larger of two, with an error that allows for the other being the larger after all.</summary>
    public static LocalValue Larger(LocalValue first, LocalValue second)
    {
        (LocalValue winner, LocalValue loser) = first.Value >= second.Value ? (first, second) : (second, first);
        return winner with { Error = Math.Max(winner.Error, loser.Value + loser.Error - winner.Value) };
    }

    /// <summary>Richardson extrapolation of each part. The two errors are taken to have the worst signs.</summary>
    public static LocalValue Extrapolate(LocalValue coarse, LocalValue fine, double ratio, double order) =>
        new(
            Richardson.Extrapolate(coarse.Value, fine.Value, ratio, order),
            Richardson.Extrapolate(coarse.Slope, fine.Slope, ratio, order),
            Richardson.Extrapolate(coarse.Curvature, fine.Curvature, ratio, order),
            Richardson.Extrapolate(coarse.Theta, fine.Theta, ratio, order),
            Richardson.Extrapolate(-coarse.Error, fine.Error, ratio, order)
        );

    /// <summary>The product rule, for a factor exp(power x) that is 1 at this point.</summary>
    public LocalValue TimesPowerOfPrice(double power) =>
        this with
        {
            Slope = Slope + (power * Value),
            Curvature = Curvature + (power * ((2 * Slope) + (power * Value))),
            SlopeError = SlopeError + (Math.Abs(power) * Error),
            CurvatureError = CurvatureError + (Math.Abs(power) * ((2 * SlopeError) + (Math.Abs(power) * Error))),
        };

    /// <summary>The chain rule, for a variable with this slope and curvature in x.</summary>
    public LocalValue Through(double slope, double curvature) =>
        this with
        {
            Slope = Slope * slope,
            Curvature = (Curvature * slope * slope) + (Slope * curvature),
            SlopeError = SlopeError * Math.Abs(slope),
            CurvatureError = (CurvatureError * slope * slope) + (SlopeError * Math.Abs(curvature)),
        };

    public LocalValue WithMoreError(double error) => this with { Error = Error + error };
}
