using System.Reflection;

// A board lists this among its assemblies. A test holds it to the version in Directory.Build.props.
[assembly: AssemblyVersion("0.2.0.0")]
