namespace PdeBinaries.Cli.Results;

/// <summary>
/// One value of a result: a number, a text, a list of numbers, a list of (time, value) pairs or, by default, nothing.
/// Numbers, texts and arrays convert to it. A number that is not finite is written as nothing.
/// </summary>
internal readonly struct Cell
{
    private Cell(double? number, object? content, double? accuracy = null, bool isError = false)
    {
        Number = number is { } value && double.IsFinite(value) ? value : null;
        Content = content;
        Accuracy = accuracy;
        IsError = isError;
    }

    public static Cell Empty => default;

    public double? Number { get; }

    /// <summary>A string, an IReadOnlyList of double, or an array of (time, value).</summary>
    public object? Content { get; }

    /// <summary>The number's error, if known, which settles the decimals that a table shows.</summary>
    public double? Accuracy { get; }

    /// <summary>Whether the number is itself an error or a difference, of which a table shows two digits.</summary>
    public bool IsError { get; }

    public static implicit operator Cell(double? number) => new(number, null);

    public static implicit operator Cell(string? text) => new(null, text);

    public static implicit operator Cell(double[] numbers) => List(numbers);

    public static implicit operator Cell((double Time, double Value)[] points) => new(null, points);

    public static Cell List(IReadOnlyList<double> numbers) => new(null, numbers);

    /// <summary>A number of which a table shows only the digits that its error supports.</summary>
    public static Cell Estimate(double value, double error) => new(value, null, accuracy: error);

    /// <summary>An error or a difference, of which a table shows two digits.</summary>
    public static Cell Error(double? error) => new(error, null, isError: true);

    public static Cell Errors(IReadOnlyList<double> errors) => new(null, errors, isError: true);
}
