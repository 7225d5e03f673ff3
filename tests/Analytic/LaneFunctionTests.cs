using System.Runtime.Intrinsics;
using PdeBinaries.Analytic;
using PdeBinaries.Analytic.American;

namespace PdeBinaries.Tests.Analytic;

/// <summary>The integral equation's vector functions against their plain twins.</summary>
[Trait("Category", "Kernel")]
public class LaneFunctionTests
{
    [Fact]
    public void The_exponential_is_the_frameworks()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            double x = (random.NextDouble() - 0.5) * Math.Pow(10, (6 * random.NextDouble()) - 3);
            Assert.Equal(1, Exponential.Of(Vector512.Create(x))[i % 8] / Math.Exp(x), 1e-15);
        }
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(-1.9e-3)]
    [InlineData(2.1e-3)]
    [InlineData(-0.7)]
    public void The_exponential_less_one_keeps_its_digits(double x)
    {
        double expected = 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);
        Assert.Equal(1, Exponential.LessOne(Vector512.Create(x)).ToScalar() / expected, 2e-13);
    }

    [Fact]
    public void The_scaled_tail_is_the_scalar_one()
    {
        for (double x = 0; x < 50; x += 0.37)
        {
            Assert.Equal(1, Normal.ScaledTail(Vector512.Create(x)).ToScalar() / Normal.ScaledTail(x), 1e-15);
        }
    }
}
