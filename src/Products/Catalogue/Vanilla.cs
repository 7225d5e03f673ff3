namespace PdeBinaries.Products;

/// <summary>Calls and puts.</summary>
public static class Vanilla
{
    /// <summary>A call or a put.</summary>
    public static Option Create(OptionType type, double strike, double expiry) =>
        new(type, strike, expiry, binaryPayoff: null);

    /// <summary>Pays the price less the strike, if that is positive.</summary>
    public static Option Call(double strike, double expiry) => Create(OptionType.Call, strike, expiry);

    /// <summary>Pays the strike less the price, if that is positive.</summary>
    public static Option Put(double strike, double expiry) => Create(OptionType.Put, strike, expiry);
}
