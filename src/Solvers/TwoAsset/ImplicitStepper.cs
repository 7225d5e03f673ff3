namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Crank-Nicolson or TR-BDF2. Every solve of a stage has the same matrix, the damped start included.</summary>
internal sealed class ImplicitStepper(Scheme scheme, Stencil stencil, IImplicitSystem system, ExerciseGrid? obstacle) : IStepper
{
    /// <summary>Steps of a stage that Crank-Nicolson takes as two implicit halves each.</summary>
    private const int DampedSteps = 2;

    /// <summary>The fraction of a step at which TR-BDF2's two systems coincide.</summary>
    private static readonly double Split = 2 - Math.Sqrt(2);

    private readonly double[] right = new double[stencil.Rows * stencil.Columns];
    private readonly double[] before = new double[stencil.Rows * stencil.Columns];
    private readonly double[]? floor = obstacle is null ? null : new double[stencil.Rows * stencil.Columns];

    public void Roll(double[] values, double from, double to, int steps)
    {
        double step = (from - to) / steps, weight = (scheme == Scheme.TrBdf2 ? Split : 1) * step / 2;
        for (int done = 0; done < steps; done++)
        {
            double date = from - (done * step);
            if (scheme == Scheme.TrBdf2)
            {
                values.CopyTo(before, 0);
                stencil.Advance(weight, values, right);
                Solve(date - (Split * step));
                double share = 1 / (Split * (2 - Split));
                Array.Clear(right);
                Lines.AddScaled(share, values, right);
                Lines.AddScaled(1 - share, before, right);
            }
            else if (scheme == Scheme.CrankNicolson && done < DampedSteps)
            {
                values.CopyTo(right, 0);
                Solve(date - weight);
                values.CopyTo(right, 0);
            }
            else
            {
                stencil.Advance(weight, values, right);
            }

            Solve(date - step);
        }

        void Solve(double date)
        {
            obstacle?.MoveTo(date);
            obstacle?.Fill(floor);
            system.Solve(weight, right, floor, values);
        }
    }
}
