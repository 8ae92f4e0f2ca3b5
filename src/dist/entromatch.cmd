@echo off
rem Runs entromatch from its unpacked archive.
setlocal DisableDelayedExpansion
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if exist "%java%" goto run
where /q java.exe || goto missing
set "java=java.exe"

:run
"%java%" "@%~dp0lib\jvm.options" -Dentromatch.launcher=entromatch %JAVA_OPTS% -jar "%~dp0lib\entromatch.jar" %*
exit /b %ERRORLEVEL%

:missing
echo entromatch: Java 17 or later is needed, but java.exe was not found. Install it, or set JAVA_HOME. 1>&2
exit /b 1
