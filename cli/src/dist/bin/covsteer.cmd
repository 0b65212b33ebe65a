@echo off
rem Runs covsteer from an unpacked archive.
setlocal
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo covsteer: no Java found. Install Java 17 or later, or correct JAVA_HOME. 1>&2
exit /b 70

:run
"%JAVA%" -XX:-UsePerfData -XX:MaxRAMPercentage=75 -Dcovsteer.jvm=first %COVSTEER_OPTS% -jar "%~dp0..\lib\covsteer.jar" %*
exit /b %ERRORLEVEL%
