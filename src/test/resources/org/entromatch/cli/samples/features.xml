<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
<model id="m" substanceUnits="nmol" extentUnits="nmol">
<notes><p>Most of what is read.</p></notes>
<listOfFunctionDefinitions>
<functionDefinition id="f"><math><lambda><bvar><ci>x</ci></bvar><apply><power/><ci>x</ci><cn type="integer">2</cn></apply></lambda></math></functionDefinition>
</listOfFunctionDefinitions>
<listOfUnitDefinitions>
<unitDefinition id="nmol"><listOfUnits><unit kind="mole" scale="-9" exponent="1" multiplier="1"/></listOfUnits></unitDefinition>
</listOfUnitDefinitions>
<listOfCompartments>
<compartment id="V" size="2" spatialDimensions="3" constant="true"/>
</listOfCompartments>
<listOfSpecies>
<species id="A" compartment="V" initialAmount="8" hasOnlySubstanceUnits="false"/>
<species id="B" compartment="V" initialConcentration="1" conversionFactor="c"/>
<species id="C" compartment="V" initialConcentration="1" boundaryCondition="true"/>
</listOfSpecies>
<listOfParameters>
<parameter id="k" value="1"/>
<parameter id="c" value="1"/>
<parameter id="u" value="0.5"/>
<parameter id="r" constant="false"/>
</listOfParameters>
<listOfInitialAssignments>
<initialAssignment symbol="C"><math><apply><root/><degree><cn>3</cn></degree><ci>k</ci></apply></math></initialAssignment>
</listOfInitialAssignments>
<listOfRules>
<assignmentRule variable="r"><math><apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/rateOf"/><ci>A</ci></apply></math></assignmentRule>
<rateRule variable="C"><math><piecewise><piece><ci>u</ci><apply><lt/><ci>C</ci><cn type="rational">7<sep/>2</cn></apply></piece><otherwise><cn>0</cn></otherwise></piecewise></math></rateRule>
</listOfRules>
<listOfReactions>
<reaction id="R" reversible="true">
<listOfReactants><speciesReference id="s" species="A" stoichiometry="2"/></listOfReactants>
<listOfProducts><speciesReference species="B"/></listOfProducts>
<kineticLaw><math><apply><minus/><apply><times/><ci>k</ci><apply><ci>f</ci><ci>A</ci></apply></apply><apply><times/><ci>back</ci><ci>B</ci></apply></apply></math>
<listOfLocalParameters><localParameter id="back" value="0.1"/></listOfLocalParameters></kineticLaw>
</reaction>
</listOfReactions>
<listOfEvents>
<event id="dose" useValuesFromTriggerTime="true">
<trigger initialValue="false"><math><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time"/><cn type="e-notation">5<sep/>-1</cn></apply></math></trigger>
<priority><math><cn>1</cn></math></priority>
<listOfEventAssignments><eventAssignment variable="A"><math><apply><plus/><ci>A</ci><ci>u</ci></apply></math></eventAssignment></listOfEventAssignments>
</event>
</listOfEvents>
</model>
</sbml>
